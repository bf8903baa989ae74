<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="ud.doc.s_meta__genre"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="meta__genre" xml:base="ud.doc.s.xml">
<feat xlink:href="#s_1" value="note"/>
</featList>
</paula>
