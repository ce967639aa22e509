// The runtime defines cmpstring, and compare.go defines Compare.
