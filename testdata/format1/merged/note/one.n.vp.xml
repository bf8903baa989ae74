<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="one.n.vp"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="vp" xml:base="merged.term.xml">
<mark id="m1" xlink:href="#term_3 #xpointer(id('term_8')/range-to(id('term_13')))"/>
<mark id="m2" xlink:href="#term_8"/>
</markList>
</paula>
