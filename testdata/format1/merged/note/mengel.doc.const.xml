<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_struct.dtd">
<paula version="1.1">
<header paula_id="mengel.doc.const"/>
<structList xmlns:xlink="http://www.w3.org/1999/xlink" type="const">
<struct id="n1">
<rel id="const_edge_1" type="edge" xlink:href="mengel.doc.tok.xml#w1"/>
<rel id="const_edge_2" type="edge" xlink:href="mengel.doc.tok.xml#w2"/>
<rel id="const_edge_3" type="edge" xlink:href="mengel.doc.tok.xml#w3"/>
<rel id="const_edge_4" type="edge" xlink:href="mengel.doc.tok.xml#w4"/>
<rel id="const_edge_5" type="edge" xlink:href="mengel.doc.tok.xml#w5"/>
<rel id="const_edge_6" type="edge" xlink:href="mengel.doc.tok.xml#w6"/>
<rel id="const_edge_7" type="edge" xlink:href="mengel.doc.tok.xml#w7"/>
<rel id="const_edge_8" type="edge" xlink:href="mengel.doc.tok.xml#w8"/>
<rel id="const_edge_9" type="edge" xlink:href="mengel.doc.tok.xml#w9"/>
</struct>
</structList>
</paula>
