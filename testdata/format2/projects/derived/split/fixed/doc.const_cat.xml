<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="doc.const_cat"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="cat" xml:base="doc.const.xml">
<feat xlink:href="#const_1" value="S"/>
<feat xlink:href="#const_2" value="NP"/>
<feat xlink:href="#const_3" value="VP"/>
<feat xlink:href="#const_4" value="VP"/>
<feat xlink:href="#const_5" value="NP"/>
<feat xlink:href="#const_6" value="ADJP"/>
<feat xlink:href="#const_7" value="S"/>
<feat xlink:href="#const_8" value="NP"/>
<feat xlink:href="#const_9" value="VP"/>
<feat xlink:href="#const_10" value="NP"/>
<feat xlink:href="#const_11" value="PP"/>
<feat xlink:href="#const_12" value="NP"/>
<feat xlink:href="#const_13" value="PRN"/>
<feat xlink:href="#const_14" value="S"/>
<feat xlink:href="#const_15" value="NP"/>
<feat xlink:href="#const_16" value="VP"/>
<feat xlink:href="#const_17" value="VP"/>
<feat xlink:href="#const_18" value="NP"/>
<feat xlink:href="#const_19" value="ADVP"/>
</featList>
</paula>
