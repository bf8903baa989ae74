<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="mengel_attr.doc.const_id"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="id" xml:base="mengel.doc.const.xml">
<feat xlink:href="#const_edge_1" value="e1"/>
<feat xlink:href="#const_edge_2" value="e2"/>
<feat xlink:href="#const_edge_3" value="e3"/>
<feat xlink:href="#const_edge_4" value="e4"/>
<feat xlink:href="#const_edge_5" value="e5"/>
<feat xlink:href="#const_edge_6" value="e6"/>
<feat xlink:href="#const_edge_7" value="e7"/>
<feat xlink:href="#const_edge_8" value="e8"/>
<feat xlink:href="#const_edge_9" value="e9"/>
</featList>
</paula>
