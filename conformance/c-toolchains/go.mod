module toolchains

go 1.26
