<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_struct.dtd">
<paula version="1.1">
<header paula_id="tupp.doc.tok"/>
<structList xmlns:xlink="http://www.w3.org/1999/xlink" type="tok" xml:base="merged.tok.xml">
<struct id="tok_1"><rel xlink:href="#tok_1"/></struct>
<struct id="tok_2"><rel xlink:href="#tok_2"/><rel xlink:href="#tok_3"/></struct>
<struct id="tok_3"><rel xlink:href="#tok_4"/></struct>
<struct id="tok_4"><rel xlink:href="#tok_5"/></struct>
<struct id="tok_5"><rel xlink:href="#tok_6"/></struct>
<struct id="tok_6"><rel xlink:href="#tok_7"/></struct>
<struct id="tok_7"><rel xlink:href="#tok_8"/></struct>
<struct id="tok_8"><rel xlink:href="#tok_9"/></struct>
</structList>
</paula>
