<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_rel.dtd">
<paula version="1.1">
<header paula_id="tiger.doc.secedge"/>
<relList xmlns:xlink="http://www.w3.org/1999/xlink" type="secedge" xml:base="tiger.doc.tok.xml">
<rel id="secedge_1" xlink:href="#t1" target="tiger.doc.const.xml#n1"/>
</relList>
</paula>
