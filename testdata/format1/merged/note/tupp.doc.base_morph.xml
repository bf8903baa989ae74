<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="tupp.doc.base_morph"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="morph" xml:base="tupp.doc.base.xml">
<feat xlink:href="#base_1" value="nsf"/>
</featList>
</paula>
