<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="cwb_markup.doc.hi"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="hi" xml:base="merged.term.xml">
<mark id="e4" xlink:href="#xpointer(id('term_12')/range-to(id('term_13')))"/>
</markList>
</paula>
