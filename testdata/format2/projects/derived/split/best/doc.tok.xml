<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="doc.tok"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="tok" xml:base="doc.text.xml">
<mark id="tok_1" xlink:href="#xpointer(string-range(//body,'',1,3))"/>
<mark id="tok_2" xlink:href="#xpointer(string-range(//body,'',5,4))"/>
<mark id="tok_3" xlink:href="#xpointer(string-range(//body,'',9,3))"/>
<mark id="tok_4" xlink:href="#xpointer(string-range(//body,'',13,5))"/>
<mark id="tok_5" xlink:href="#xpointer(string-range(//body,'',19,3))"/>
<mark id="tok_6" xlink:href="#xpointer(string-range(//body,'',23,3))"/>
<mark id="tok_7" xlink:href="#xpointer(string-range(//body,'',27,4))"/>
<mark id="tok_8" xlink:href="#xpointer(string-range(//body,'',31,1))"/>
<mark id="tok_9" xlink:href="#xpointer(string-range(//body,'',32,5))"/>
<mark id="tok_10" xlink:href="#xpointer(string-range(//body,'',38,3))"/>
<mark id="tok_11" xlink:href="#xpointer(string-range(//body,'',41,1))"/>
<mark id="tok_12" xlink:href="#xpointer(string-range(//body,'',43,3))"/>
<mark id="tok_13" xlink:href="#xpointer(string-range(//body,'',47,3))"/>
<mark id="tok_14" xlink:href="#xpointer(string-range(//body,'',51,3))"/>
<mark id="tok_15" xlink:href="#xpointer(string-range(//body,'',55,4))"/>
<mark id="tok_16" xlink:href="#xpointer(string-range(//body,'',60,4))"/>
<mark id="tok_17" xlink:href="#xpointer(string-range(//body,'',65,1))"/>
<mark id="tok_18" xlink:href="#xpointer(string-range(//body,'',67,4))"/>
<mark id="tok_19" xlink:href="#xpointer(string-range(//body,'',72,1))"/>
<mark id="tok_20" xlink:href="#xpointer(string-range(//body,'',73,5))"/>
<mark id="tok_21" xlink:href="#xpointer(string-range(//body,'',78,1))"/>
<mark id="tok_22" xlink:href="#xpointer(string-range(//body,'',79,1))"/>
<mark id="tok_23" xlink:href="#xpointer(string-range(//body,'',81,3))"/>
<mark id="tok_24" xlink:href="#xpointer(string-range(//body,'',85,6))"/>
<mark id="tok_25" xlink:href="#xpointer(string-range(//body,'',92,4))"/>
<mark id="tok_26" xlink:href="#xpointer(string-range(//body,'',96,3))"/>
<mark id="tok_27" xlink:href="#xpointer(string-range(//body,'',100,5))"/>
<mark id="tok_28" xlink:href="#xpointer(string-range(//body,'',106,4))"/>
<mark id="tok_29" xlink:href="#xpointer(string-range(//body,'',111,6))"/>
<mark id="tok_30" xlink:href="#xpointer(string-range(//body,'',117,1))"/>
</markList>
</paula>
