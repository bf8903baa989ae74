<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="ud.doc.mwt"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="mwt" xml:base="merged.term.xml">
<mark id="mwt_1" xlink:href="#xpointer(id('term_3')/range-to(id('term_6')))"/>
</markList>
</paula>
