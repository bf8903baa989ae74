<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="tupp.doc.tok_pos"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="pos" xml:base="tupp.doc.tok.xml">
<feat xlink:href="#tok_1" value="NE"/>
</featList>
</paula>
