<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="ner.doc.span"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="span" xml:base="doc.tok.xml">
<mark id="span_1" xlink:href="#tok_1"/>
<mark id="span_2" xlink:href="#xpointer(id('tok_6')/range-to(id('tok_9')))"/>
<mark id="span_3" xlink:href="#tok_24"/>
</markList>
</paula>
