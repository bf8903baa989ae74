<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="penn.doc.const_cat"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="cat" xml:base="penn.doc.const.xml">
<feat xlink:href="#const_2" value="S"/>
<feat xlink:href="#const_3" value="NP"/>
<feat xlink:href="#const_4" value="VP"/>
<feat xlink:href="#const_5" value="VP"/>
<feat xlink:href="#const_6" value="NP"/>
<feat xlink:href="#const_7" value="NP"/>
</featList>
</paula>
