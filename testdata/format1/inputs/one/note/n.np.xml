<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "../dtd/mark.dtd">
<paula version="1.1">
<header paula_id="n.np"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="np" xml:base="N.Tok.xml">
<mark id="m1" xlink:href="#t1"/>
<mark id="m2" xlink:href="#xpointer(id('t5')/range-to(id('t8')))"/>
<mark id="m3" xlink:href="#xpointer(id('t7')/range-to(id('t8')))"/>
<mark id="m4" xlink:href="#t4  #t2"/>
</markList>
</paula>
