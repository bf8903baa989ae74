<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="two.n.chunk"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="token" xml:base="merged.term.xml">
<mark id="c1" xlink:href="#xpointer(id('term_3')/range-to(id('term_6')))"/>
<mark id="c2" xlink:href="#xpointer(id('term_9')/range-to(id('term_13')))"/>
</markList>
</paula>
