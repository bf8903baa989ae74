<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="penn.doc.s"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="s" xml:base="merged.term.xml">
<mark id="s_1" xlink:href="#xpointer(id('term_1')/range-to(id('term_14')))"/>
</markList>
</paula>
