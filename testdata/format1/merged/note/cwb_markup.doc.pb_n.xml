<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="cwb_markup.doc.pb_n"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="n" xml:base="cwb_markup.doc.pb.xml">
<feat xlink:href="#e3" value="2"/>
</featList>
</paula>
