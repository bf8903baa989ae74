<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_rel.dtd">
<paula version="1.1">
<header paula_id="ud.doc.edep"/>
<relList xmlns:xlink="http://www.w3.org/1999/xlink" type="edep" xml:base="ud.doc.tok.xml">
<rel id="edep_1" xlink:href="#tok_4" target="#tok_1"/>
<rel id="edep_2" xlink:href="#tok_4" target="#tok_2"/>
<rel id="edep_3" xlink:href="#tok_4" target="#tok_3"/>
<rel id="edep_4" xlink:href="#tok_4" target="#tok_5"/>
<rel id="edep_5" xlink:href="#tok_7" target="#tok_6"/>
<rel id="edep_6" xlink:href="#tok_4" target="#tok_7"/>
<rel id="edep_7" xlink:href="#tok_9" target="#tok_8"/>
<rel id="edep_8" xlink:href="#tok_5" target="#tok_9"/>
<rel id="edep_9" xlink:href="#tok_7" target="#tok_9"/>
<rel id="edep_10" xlink:href="#tok_4" target="#tok_10"/>
</relList>
</paula>
