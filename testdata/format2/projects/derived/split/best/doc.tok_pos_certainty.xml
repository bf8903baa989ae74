<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="doc.tok_pos_certainty"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="pos_certainty" xml:base="doc.tok.xml">
<feat xlink:href="#tok_1" value="1"/>
<feat xlink:href="#tok_2" value="0.5"/>
<feat xlink:href="#tok_3" value="0.5"/>
<feat xlink:href="#tok_4" value="0.5"/>
<feat xlink:href="#tok_5" value="1"/>
<feat xlink:href="#tok_6" value="1"/>
<feat xlink:href="#tok_7" value="1"/>
<feat xlink:href="#tok_8" value="0.5"/>
<feat xlink:href="#tok_9" value="0.5"/>
<feat xlink:href="#tok_10" value="1"/>
<feat xlink:href="#tok_11" value="1"/>
<feat xlink:href="#tok_12" value="1"/>
<feat xlink:href="#tok_13" value="1"/>
<feat xlink:href="#tok_14" value="1"/>
<feat xlink:href="#tok_15" value="1"/>
<feat xlink:href="#tok_16" value="1"/>
<feat xlink:href="#tok_17" value="1"/>
<feat xlink:href="#tok_18" value="0.5"/>
<feat xlink:href="#tok_19" value="1"/>
<feat xlink:href="#tok_20" value="1"/>
<feat xlink:href="#tok_21" value="1"/>
<feat xlink:href="#tok_22" value="1"/>
<feat xlink:href="#tok_23" value="0.75"/>
<feat xlink:href="#tok_24" value="1"/>
<feat xlink:href="#tok_25" value="0.5"/>
<feat xlink:href="#tok_26" value="0.5"/>
<feat xlink:href="#tok_27" value="0.5"/>
<feat xlink:href="#tok_28" value="1"/>
<feat xlink:href="#tok_29" value="0.5"/>
<feat xlink:href="#tok_30" value="1"/>
</featList>
</paula>
