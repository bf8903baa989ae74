<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="n.s"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="s" xml:base="n.words.xml">
<mark id='s1' xlink:href='#xpointer(id("w1")/range-to(id("w10")))'/>
<mark id='s2' xlink:href='#xpointer(id("w9")/range-to(id("w9")))'/>
</markList>
</paula>
