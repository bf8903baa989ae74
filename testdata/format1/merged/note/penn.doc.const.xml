<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_struct.dtd">
<paula version="1.1">
<header paula_id="penn.doc.const"/>
<structList xmlns:xlink="http://www.w3.org/1999/xlink" type="const">
<struct id="const_1">
<rel id="const_edge_16" type="edge" xlink:href="#const_2"/>
</struct>
<struct id="const_2">
<rel id="const_edge_2" type="edge" xlink:href="#const_3"/>
<rel id="const_edge_14" type="edge" xlink:href="#const_4"/>
<rel id="const_edge_15" type="edge" xlink:href="penn.doc.tok.xml#tok_10"/>
</struct>
<struct id="const_3">
<rel id="const_edge_1" type="edge" xlink:href="penn.doc.tok.xml#tok_1"/>
</struct>
<struct id="const_4">
<rel id="const_edge_3" type="edge" xlink:href="penn.doc.tok.xml#tok_2"/>
<rel id="const_edge_4" type="edge" xlink:href="penn.doc.tok.xml#tok_3"/>
<rel id="const_edge_13" type="edge" xlink:href="#const_5"/>
</struct>
<struct id="const_5">
<rel id="const_edge_6" type="edge" xlink:href="#const_6"/>
<rel id="const_edge_7" type="edge" xlink:href="penn.doc.tok.xml#tok_5"/>
<rel id="const_edge_12" type="edge" xlink:href="#const_7"/>
</struct>
<struct id="const_6">
<rel id="const_edge_5" type="edge" xlink:href="penn.doc.tok.xml#tok_4"/>
</struct>
<struct id="const_7">
<rel id="const_edge_8" type="edge" xlink:href="penn.doc.tok.xml#tok_6"/>
<rel id="const_edge_9" type="edge" xlink:href="penn.doc.tok.xml#tok_7"/>
<rel id="const_edge_10" type="edge" xlink:href="penn.doc.tok.xml#tok_8"/>
<rel id="const_edge_11" type="edge" xlink:href="penn.doc.tok.xml#tok_9"/>
</struct>
</structList>
</paula>
