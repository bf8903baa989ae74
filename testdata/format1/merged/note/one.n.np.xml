<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="one.n.np"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="np" xml:base="merged.term.xml">
<mark id="m1" xlink:href="#term_1"/>
<mark id="m2" xlink:href="#xpointer(id('term_9')/range-to(id('term_13')))"/>
<mark id="m3" xlink:href="#xpointer(id('term_12')/range-to(id('term_13')))"/>
<mark id="m4" xlink:href="#term_8 #term_3"/>
</markList>
</paula>
