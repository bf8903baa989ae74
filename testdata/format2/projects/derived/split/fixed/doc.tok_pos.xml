<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="doc.tok_pos"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="pos" xml:base="doc.tok.xml">
<feat xlink:href="#tok_1" value="NNP"/>
<feat xlink:href="#tok_2" value="VBZ"/>
<feat xlink:href="#tok_3" value="RB"/>
<feat xlink:href="#tok_4" value="VB"/>
<feat xlink:href="#tok_5" value="DT"/>
<feat xlink:href="#tok_6" value="NNP"/>
<feat xlink:href="#tok_7" value="JJ"/>
<feat xlink:href="#tok_8" value="NN"/>
<feat xlink:href="#tok_9" value="."/>
<feat xlink:href="#tok_10" value="PRP"/>
<feat xlink:href="#tok_11" value="VBD"/>
<feat xlink:href="#tok_12" value="DT"/>
<feat xlink:href="#tok_13" value="NN"/>
<feat xlink:href="#tok_14" value="IN"/>
<feat xlink:href="#tok_15" value="DT"/>
<feat xlink:href="#tok_16" value="NN"/>
<feat xlink:href="#tok_17" value="-LRB-"/>
<feat xlink:href="#tok_18" value="RB"/>
<feat xlink:href="#tok_19" value="-RRB-"/>
<feat xlink:href="#tok_20" value="."/>
<feat xlink:href="#tok_21" value="NNP"/>
<feat xlink:href="#tok_22" value="NNP"/>
<feat xlink:href="#tok_23" value="VBZ"/>
<feat xlink:href="#tok_24" value="RB"/>
<feat xlink:href="#tok_25" value="VB"/>
<feat xlink:href="#tok_26" value="NNS"/>
<feat xlink:href="#tok_27" value="RB"/>
<feat xlink:href="#tok_28" value="."/>
</featList>
</paula>
