<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="doc.s"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="s" xml:base="doc.tok.xml">
<mark id="s_1" xlink:href="#xpointer(id('tok_1')/range-to(id('tok_9')))"/>
<mark id="s_2" xlink:href="#xpointer(id('tok_10')/range-to(id('tok_20')))"/>
<mark id="s_3" xlink:href="#xpointer(id('tok_21')/range-to(id('tok_28')))"/>
</markList>
</paula>
