<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="n.chunk"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="term" xml:base="n.words.xml">
<mark id="c1" xlink:href="w3 w4 w5"/>
<mark id="c2" xlink:href="w7 w8 w9"/>
</markList>
</paula>
