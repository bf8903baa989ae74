<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="two.n.s"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="s" xml:base="merged.term.xml">
<mark id='s1' xlink:href='#xpointer(id(&apos;term_1&apos;)/range-to(id(&apos;term_14&apos;)))'/>
<mark id='s2' xlink:href='#xpointer(id(&apos;term_12&apos;)/range-to(id(&apos;term_13&apos;)))'/>
</markList>
</paula>
