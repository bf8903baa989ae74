<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="mengel.doc.tok_pos"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="pos" xml:base="mengel.doc.tok.xml">
<feat xlink:href="#w1" value="NNP"/>
<feat xlink:href="#w2" value="VBZ"/>
<feat xlink:href="#w3" value="RB"/>
<feat xlink:href="#w4" value="VB"/>
<feat xlink:href="#w5" value="NN"/>
<feat xlink:href="#w6" value="CC"/>
<feat xlink:href="#w7" value="JJ"/>
<feat xlink:href="#w8" value="NNS"/>
<feat xlink:href="#w9" value="."/>
</featList>
</paula>
