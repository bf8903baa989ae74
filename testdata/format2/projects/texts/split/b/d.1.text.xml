<?xml version="1.0"?>
<paula version="1.1"><header paula_id="d.1.text"/>
<body>Moin duu</body>
</paula>