<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="tupp.doc.tag"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="tag" xml:base="merged.term.xml">
<mark id="tag_1" xlink:href="#term_1"/>
<mark id="tag_2" xlink:href="#term_1"/>
</markList>
</paula>
