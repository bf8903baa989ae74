<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_rel.dtd">
<paula version="1.1">
<header paula_id="ud.doc.dep"/>
<relList xmlns:xlink="http://www.w3.org/1999/xlink" type="dep" xml:base="ud.doc.tok.xml">
<rel id="dep_1" xlink:href="#tok_4" target="#tok_1"/>
<rel id="dep_2" xlink:href="#tok_4" target="#tok_2"/>
<rel id="dep_3" xlink:href="#tok_4" target="#tok_3"/>
<rel id="dep_4" xlink:href="#tok_4" target="#tok_5"/>
<rel id="dep_5" xlink:href="#tok_9" target="#tok_6"/>
<rel id="dep_6" xlink:href="#tok_9" target="#tok_8"/>
<rel id="dep_7" xlink:href="#tok_5" target="#tok_9"/>
<rel id="dep_8" xlink:href="#tok_4" target="#tok_10"/>
</relList>
</paula>
