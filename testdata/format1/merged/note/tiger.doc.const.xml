<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_struct.dtd">
<paula version="1.1">
<header paula_id="tiger.doc.const"/>
<structList xmlns:xlink="http://www.w3.org/1999/xlink" type="const">
<struct id="n1">
<rel id="const_edge_1" type="edge" xlink:href="tiger.doc.tok.xml#t4"/>
<rel id="const_edge_2" type="edge" xlink:href="tiger.doc.tok.xml#t8"/>
</struct>
<struct id="n2">
<rel id="const_edge_3" type="edge" xlink:href="tiger.doc.tok.xml#t1"/>
<rel id="const_edge_4" type="edge" xlink:href="tiger.doc.tok.xml#t2"/>
<rel id="const_edge_5" type="edge" xlink:href="#n1"/>
</struct>
</structList>
</paula>
