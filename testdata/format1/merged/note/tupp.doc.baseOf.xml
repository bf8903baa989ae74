<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_rel.dtd">
<paula version="1.1">
<header paula_id="tupp.doc.baseOf"/>
<relList xmlns:xlink="http://www.w3.org/1999/xlink" type="baseOf" xml:base="tupp.doc.tok.xml">
<rel id="baseOf_1" xlink:href="tupp.doc.tag.xml#tag_1" target="tupp.doc.base.xml#base_1"/>
</relList>
</paula>
