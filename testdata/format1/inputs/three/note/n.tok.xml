<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="n.tok"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="tok" xml:base="n.text.xml">
<mark id="t1" xlink:href="#xpointer(string-range(//body,'',1,3))"/>
<mark id="t2" xlink:href="#xpointer(string-range(//body,'',4,1))"/>
<mark id="t3" xlink:href="#xpointer(string-range(//body,'',6,7))"/>
<mark id="t4" xlink:href="#xpointer(string-range(//body,'',14,6))"/>
<mark id="t5" xlink:href="#xpointer(string-range(//body,'',21,1))"/>
<mark id="t6" xlink:href="#xpointer(string-range(//body,'',23,3))"/>
<mark id="t7" xlink:href="#xpointer(string-range(//body,'',27,5))"/>
<mark id="t8" xlink:href="#xpointer(string-range(//body,'',32,1))"/>
<mark id="t9" xlink:href="#xpointer(string-range(//body,'',33,1))"/>
</markList>
</paula>
