<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="tiger.doc.tok_pos"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="pos" xml:base="tiger.doc.tok.xml">
<feat xlink:href="#t1" value="NNP"/>
<feat xlink:href="#t2" value="VBZ"/>
<feat xlink:href="#t3" value="RB"/>
<feat xlink:href="#t4" value="VB"/>
<feat xlink:href="#t5" value="NN"/>
<feat xlink:href="#t6" value="CC"/>
<feat xlink:href="#t7" value="JJ"/>
<feat xlink:href="#t8" value="NNS"/>
<feat xlink:href="#t9" value="."/>
</featList>
</paula>
