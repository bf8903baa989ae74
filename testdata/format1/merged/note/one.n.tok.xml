<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_struct.dtd">
<paula version="1.1">
<header paula_id="one.n.tok"/>
<structList xmlns:xlink="http://www.w3.org/1999/xlink" type="tok" xml:base="merged.tok.xml">
<struct id="t1"><rel xlink:href="#tok_1"/></struct><!-- Zoë -->
<struct id="t2"><rel xlink:href="#tok_2"/></struct><!-- does -->
<struct id="t3"><rel xlink:href="#tok_3"/></struct><!-- n't -->
<struct id="t4"><rel xlink:href="#tok_4"/></struct><!-- &#45;&#45; -->
<struct id="t5"><rel xlink:href="#tok_5"/></struct><!-- 🦋 -->
<struct id="t6"><rel xlink:href="#tok_6"/></struct><!-- &amp; -->
<struct id="t7"><rel xlink:href="#tok_7"/></struct><!-- old -->
<struct id="t8"><rel xlink:href="#tok_8"/></struct><!-- moths -->
<struct id="t9"><rel xlink:href="#tok_9"/></struct><!-- . -->
</structList>
</paula>
