<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_struct.dtd">
<paula version="1.1">
<header paula_id="const.n.struct"/>
<structList xmlns:xlink="http://www.w3.org/1999/xlink" type="const">
<struct id="s1"><rel id="e1" type="edge" xlink:href="n.np.xml#m1"/><rel id="e2" type="edge" xlink:href="n.tok.xml#t2"/></struct>
</structList>
</paula>
