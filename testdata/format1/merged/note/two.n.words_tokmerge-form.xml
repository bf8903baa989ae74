<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="two.n.words_tokmerge-form"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="form" xml:base="two.n.words.xml">
<feat xlink:href="#w6" value="Trust"/>
</featList>
</paula>
