<?xml version="1.0"?>
<paula version="1.1"><header paula_id="d.0.text"/>
<body>Hi&#39;ya</body>
</paula>