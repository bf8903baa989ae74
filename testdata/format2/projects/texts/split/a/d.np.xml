<?xml version="1.0"?>
<paula version="1.1"><header paula_id="d.np"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="np" xml:base="d.1.tok.xml"><mark id="m" xlink:href="(#t0,#t1)"/></markList>
</paula>