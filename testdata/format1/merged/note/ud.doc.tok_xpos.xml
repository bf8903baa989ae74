<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="ud.doc.tok_xpos"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="xpos" xml:base="ud.doc.tok.xml">
<feat xlink:href="#tok_1" value="NNP"/>
<feat xlink:href="#tok_2" value="VBZ"/>
<feat xlink:href="#tok_3" value="RB"/>
<feat xlink:href="#tok_4" value="VB"/>
<feat xlink:href="#tok_5" value="NN"/>
<feat xlink:href="#tok_6" value="CC"/>
<feat xlink:href="#tok_7" value="VB"/>
<feat xlink:href="#tok_8" value="JJ"/>
<feat xlink:href="#tok_9" value="NNS"/>
<feat xlink:href="#tok_10" value="."/>
</featList>
</paula>
