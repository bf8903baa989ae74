<?xml version="1.0"?>
<paula version="1.1"><header paula_id="d.1.tok"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="tok" xml:base="d.1.text.xml"><mark id="t0" xlink:href="#xpointer(string-range(//body,'',1,4))"/><!-- t --><mark id="t1" xlink:href="#xpointer(string-range(//body,'',6,3))"/><!-- t --></markList>
</paula>