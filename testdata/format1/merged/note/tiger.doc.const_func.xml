<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="tiger.doc.const_func"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="func" xml:base="tiger.doc.const.xml">
<feat xlink:href="#const_edge_1" value="HD"/>
<feat xlink:href="#const_edge_2" value="OA"/>
<feat xlink:href="#const_edge_3" value="SB"/>
<feat xlink:href="#const_edge_4" value="HD"/>
<feat xlink:href="#const_edge_5" value="OC"/>
</featList>
</paula>
