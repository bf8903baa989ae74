<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="tiger.doc.const_cat"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="cat" xml:base="tiger.doc.const.xml">
<feat xlink:href="#n1" value="VP"/>
<feat xlink:href="#n2" value="S"/>
</featList>
</paula>
