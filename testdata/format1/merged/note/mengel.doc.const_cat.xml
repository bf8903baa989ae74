<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="mengel.doc.const_cat"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="cat" xml:base="mengel.doc.const.xml">
<feat xlink:href="#n1" value="S"/>
</featList>
</paula>
