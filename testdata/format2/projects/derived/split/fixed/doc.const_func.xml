<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="doc.const_func"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="func" xml:base="doc.const.xml">
<feat xlink:href="#const_2" value="SBJ"/>
<feat xlink:href="#const_8" value="SBJ"/>
<feat xlink:href="#const_15" value="SBJ"/>
</featList>
</paula>
