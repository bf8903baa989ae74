<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="mengel.doc.const_func"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="func" xml:base="mengel.doc.const.xml">
<feat xlink:href="#const_edge_1" value="NK"/>
<feat xlink:href="#const_edge_2" value="NK"/>
<feat xlink:href="#const_edge_3" value="NK"/>
<feat xlink:href="#const_edge_4" value="NK"/>
<feat xlink:href="#const_edge_5" value="NK"/>
<feat xlink:href="#const_edge_6" value="NK"/>
<feat xlink:href="#const_edge_7" value="NK"/>
<feat xlink:href="#const_edge_8" value="NK"/>
<feat xlink:href="#const_edge_9" value="NK"/>
</featList>
</paula>
