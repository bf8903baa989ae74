<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="doc.tok_form"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="form" xml:base="doc.tok.xml">
<feat xlink:href="#tok_17" value="-LRB-"/>
<feat xlink:href="#tok_19" value="-RRB-"/>
</featList>
</paula>
