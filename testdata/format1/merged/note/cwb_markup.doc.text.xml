<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="cwb_markup.doc.text"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="text" xml:base="merged.term.xml">
<mark id="e1" xlink:href="#xpointer(id('term_1')/range-to(id('term_14')))"/>
</markList>
</paula>
