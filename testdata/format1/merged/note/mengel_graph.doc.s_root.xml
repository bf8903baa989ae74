<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="mengel_graph.doc.s_root"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="root" xml:base="mengel.doc.s.xml">
<feat xlink:href="#s1" value="n1"/>
</featList>
</paula>
