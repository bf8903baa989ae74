<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_struct.dtd">
<paula version="1.1">
<header paula_id="two.n.words"/>
<structList xmlns:xlink="http://www.w3.org/1999/xlink" type="tok" xml:base="merged.tok.xml">
<struct id="w1"><rel xlink:href="#tok_1"/></struct>
<struct id="w2"><rel xlink:href="merged.term.xml#term_2"/></struct>
<struct id="w3"><rel xlink:href="merged.term.xml#term_3"/><rel xlink:href="merged.term.xml#term_4"/></struct>
<struct id="w4"><rel xlink:href="merged.term.xml#term_5"/></struct>
<struct id="w5"><rel xlink:href="merged.term.xml#term_6"/></struct>
<struct id="w6"><rel xlink:href="#tok_4"/></struct>
<struct id="w7"><rel xlink:href="#tok_5"/></struct>
<struct id="w8"><rel xlink:href="#tok_6"/></struct>
<struct id="w9"><rel xlink:href="#tok_7"/><rel xlink:href="#tok_8"/></struct>
<struct id="w10"><rel xlink:href="#tok_9"/></struct>
</structList>
</paula>
