<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="tiger.doc.secedge_func"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="func" xml:base="tiger.doc.secedge.xml">
<feat xlink:href="#secedge_1" value="SB"/>
</featList>
</paula>
