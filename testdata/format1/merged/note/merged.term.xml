<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<?tokmerge offsets="codepoints"?>
<paula version="1.1">
<header paula_id="merged.term"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="tok" xml:base="merged.text.xml">
<mark id="term_1" xlink:href="#xpointer(string-range(//body,'',1,3))"/>
<mark id="term_2" xlink:href="#xpointer(string-range(//body,'',4,1))"/>
<mark id="term_3" xlink:href="#xpointer(string-range(//body,'',5,4))"/>
<mark id="term_4" xlink:href="#xpointer(string-range(//body,'',9,1))"/>
<mark id="term_5" xlink:href="#xpointer(string-range(//body,'',10,1))"/>
<mark id="term_6" xlink:href="#xpointer(string-range(//body,'',11,1))"/>
<mark id="term_7" xlink:href="#xpointer(string-range(//body,'',12,0))"/>
<mark id="term_8" xlink:href="#xpointer(string-range(//body,'',13,5))"/>
<mark id="term_9" xlink:href="#xpointer(string-range(//body,'',19,1))"/>
<mark id="term_10" xlink:href="#xpointer(string-range(//body,'',21,1))"/>
<mark id="term_11" xlink:href="#xpointer(string-range(//body,'',22,0))"/>
<mark id="term_12" xlink:href="#xpointer(string-range(//body,'',23,3))"/>
<mark id="term_13" xlink:href="#xpointer(string-range(//body,'',27,5))"/>
<mark id="term_14" xlink:href="#xpointer(string-range(//body,'',32,1))"/>
<mark id="term_15" xlink:href="#xpointer(string-range(//body,'',33,0))"/>
</markList>
</paula>
