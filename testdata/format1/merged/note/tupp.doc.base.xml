<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="tupp.doc.base"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="base" xml:base="merged.term.xml">
<mark id="base_1" xlink:href="#term_1"/>
</markList>
</paula>
