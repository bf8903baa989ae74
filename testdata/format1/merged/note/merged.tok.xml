<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_struct.dtd">
<paula version="1.1">
<header paula_id="merged.tok"/>
<structList xmlns:xlink="http://www.w3.org/1999/xlink" type="tok" xml:base="merged.term.xml">
<struct id="tok_1"><rel xlink:href="#term_1"/></struct>
<struct id="tok_2"><rel xlink:href="#term_3"/></struct>
<struct id="tok_3"><rel xlink:href="#term_4"/><rel xlink:href="#term_5"/><rel xlink:href="#term_6"/></struct>
<struct id="tok_4"><rel xlink:href="#term_8"/></struct>
<struct id="tok_5"><rel xlink:href="#term_9"/></struct>
<struct id="tok_6"><rel xlink:href="#term_10"/></struct>
<struct id="tok_7"><rel xlink:href="#term_12"/></struct>
<struct id="tok_8"><rel xlink:href="#term_13"/></struct>
<struct id="tok_9"><rel xlink:href="#term_14"/></struct>
</structList>
</paula>
