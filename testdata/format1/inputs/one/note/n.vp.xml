<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="n.vp"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="vp" xml:base="n.tok.xml">
<mark id="m1" xlink:href="(n.tok.xml#t2,n.tok.xml#xpointer(id('t4')/range-to(id('t8'))))"/>
<mark id="m2" xlink:href="(n.tok.xml#t4)"/>
</markList>
</paula>
