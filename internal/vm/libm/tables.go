package libm

// The tables hold each function at the multiples of 1/steps in its reduced range.
const (
	stepBits = 5
	steps    = 1 << stepBits
	// firstLog is the multiple nearest to the square root of 1/2.
	firstLog = 23
)

// powersOfTwo[j] is 2^(j/steps).
var powersOfTwo = [...]pair{
	{0x1p+0, 0}, {0x1.059b0d3158574p+0, 0x1.d73e2a475b465p-55},
	{0x1.0b5586cf9890fp+0, 0x1.8a62e4adc610bp-54}, {0x1.11301d0125b51p+0, -0x1.6c51039449b3ap-54},
	{0x1.172b83c7d517bp+0, -0x1.19041b9d78a76p-55}, {0x1.1d4873168b9aap+0, 0x1.e016e00a2643cp-54},
	{0x1.2387a6e756238p+0, 0x1.9b07eb6c70573p-54}, {0x1.29e9df51fdee1p+0, 0x1.612e8afad1255p-55},
	{0x1.306fe0a31b715p+0, 0x1.6f46ad23182e4p-55}, {0x1.371a7373aa9cbp+0, -0x1.63aeabf42eae2p-54},
	{0x1.3dea64c123422p+0, 0x1.ada0911f09ebcp-55}, {0x1.44e086061892dp+0, 0x1.89b7a04ef80dp-59},
	{0x1.4bfdad5362a27p+0, 0x1.d4397afec42e2p-56}, {0x1.5342b569d4f82p+0, -0x1.07abe1db13cadp-55},
	{0x1.5ab07dd485429p+0, 0x1.6324c054647adp-54}, {0x1.6247eb03a5585p+0, -0x1.383c17e40b497p-54},
	{0x1.6a09e667f3bcdp+0, -0x1.bdd3413b26456p-54}, {0x1.71f75e8ec5f74p+0, -0x1.16e4786887a99p-55},
	{0x1.7a11473eb0187p+0, -0x1.41577ee04992fp-55}, {0x1.82589994cce13p+0, -0x1.d4c1dd41532d8p-54},
	{0x1.8ace5422aa0dbp+0, 0x1.6e9f156864b27p-54}, {0x1.93737b0cdc5e5p+0, -0x1.75fc781b57ebcp-57},
	{0x1.9c49182a3f09p+0, 0x1.c7c46b071f2bep-56}, {0x1.a5503b23e255dp+0, -0x1.d2f6edb8d41e1p-54},
	{0x1.ae89f995ad3adp+0, 0x1.7a1cd345dcc81p-54}, {0x1.b7f76f2fb5e47p+0, -0x1.5584f7e54ac3bp-56},
	{0x1.c199bdd85529cp+0, 0x1.11065895048ddp-55}, {0x1.cb720dcef9069p+0, 0x1.503cbd1e949dbp-56},
	{0x1.d5818dcfba487p+0, 0x1.2ed02d75b3707p-55}, {0x1.dfc97337b9b5fp+0, -0x1.1a5cd4f184b5cp-54},
	{0x1.ea4afa2a490dap+0, -0x1.e9c23179c2893p-54}, {0x1.f50765b6e454p+0, 0x1.9d3e12dd8a18bp-54},
}

// logarithms[j] is log((firstLog+j)/steps).
var logarithms = [...]pair{
	{-0x1.522ae0738a3d8p-2, 0x1.8f7e9b38a6979p-57}, {-0x1.269621134db92p-2, -0x1.e0efadd9db02bp-56},
	{-0x1.f991c6cb3b379p-3, -0x1.f665066f980a2p-57}, {-0x1.a93ed3c8ad9e3p-3, -0x1.bcafa9de97203p-57},
	{-0x1.5bf406b543db2p-3, 0x1.1f5b44c0df7e7p-61}, {-0x1.1178e8227e47cp-3, 0x1.0e63a5f01c691p-58},
	{-0x1.9335e5d594989p-4, 0x1.478a85704ccb7p-58}, {-0x1.08598b59e3a07p-4, 0x1.dd7009902bf32p-58},
	{-0x1.0415d89e74444p-5, -0x1.c05cf1d753622p-59}, {0, 0},
	{0x1.f829b0e7833p-6, 0x1.33e3f04f1ef23p-60}, {0x1.f0a30c01162a6p-5, 0x1.85f325c5bbacdp-59},
	{0x1.6f0d28ae56b4cp-4, -0x1.906d99184b992p-58}, {0x1.e27076e2af2e6p-4, -0x1.61578001e0162p-60},
	{0x1.29552f81ff523p-3, 0x1.301771c407dbfp-57}, {0x1.5ff3070a793d4p-3, -0x1.bc60efafc6f6ep-58},
	{0x1.9525a9cf456b4p-3, 0x1.d904c1d4e2e26p-57}, {0x1.c8ff7c79a9a22p-3, -0x1.4f689f8434012p-57},
	{0x1.fb9186d5e3e2bp-3, -0x1.caaae64f21acbp-57}, {0x1.1675cababa60ep-2, 0x1.ce63eab883717p-61},
	{0x1.2e8e2bae11d31p-2, -0x1.8f4cdb95ebdf9p-56}, {0x1.4618bc21c5ec2p-2, 0x1.f42decdeccf1dp-56},
	{0x1.5d1bdbf5809cap-2, 0x1.4236383dc7fe1p-56},
}

// sines[j] is sin(j/steps).
var sines = [...]pair{
	{0, 0}, {0x1.ffeaaaeeee86fp-6, -0x1.cd406fb224ae2p-60},
	{0x1.ffaaaeeed4edbp-5, -0x1.2d16d32684b69p-59}, {0x1.7f701032550e4p-4, 0x1.afc2d1800501ap-60},
	{0x1.feaaeee86ee36p-4, -0x1.afcb2bcc6f03bp-59}, {0x1.3eb312c5d66cbp-3, 0x1.47d666b66cb91p-57},
	{0x1.7dc102fbaf2b5p-3, 0x1.5ab50e23c97c3p-59}, {0x1.bc6f84edc6199p-3, 0x1.9c1a56a7b0cabp-57},
	{0x1.faaeed4f31577p-3, -0x1.15d88508e32b8p-57}, {0x1.1c37d64c6b876p-2, 0x1.46076fe0dcff4p-56},
	{0x1.3ad129769d3d8p-2, 0x1.03d550487839ap-63}, {0x1.591bc9fa2f597p-2, 0x1.7c74bac3fe0cbp-57},
	{0x1.7710255764214p-2, -0x1.6ead7314bb6cep-57}, {0x1.94a6be9f546c5p-2, -0x1.69ce13e683f58p-56},
	{0x1.b1d8305321617p-2, -0x1.ae242cb99f519p-56}, {0x1.ce9d2e3d4a51fp-2, -0x1.2fc8a12dae298p-57},
	{0x1.eaee8744b05fp-2, -0x1.789b43c9b027dp-58}, {0x1.0362939c69955p-1, -0x1.2d8cd78397b01p-55},
	{0x1.110d0c4b69c3bp-1, 0x1.d918998809981p-55}, {0x1.1e7343236574cp-1, 0x1.22a3fa4f41d5ap-56},
	{0x1.2b91dea88421ep-1, -0x1.fa371db216abp-55}, {0x1.386597456282bp-1, -0x1.10fada93b07a8p-56},
	{0x1.44eb381cf386bp-1, -0x1.3ed6c1e6a5505p-55}, {0x1.511f9fd7b351cp-1, -0x1.5c0e861c48831p-55},
	{0x1.5cffc16bf8f0dp-1, 0x1.96cb370eb578ap-55}, {0x1.6888a4e134b2fp-1, -0x1.6b7d37644d5e6p-55},
}

// cosines[j] is cos(j/steps).
var cosines = [...]pair{
	{0x1p+0, 0}, {0x1.ffc00155527d3p-1, -0x1.3b54492d89b5bp-55},
	{0x1.ff0015549f4d3p-1, 0x1.328387b99426fp-55}, {0x1.fdc06bf7e6b9bp-1, 0x1.31902b535f8dbp-55},
	{0x1.fc015527d5bd3p-1, 0x1.b68f35094efb8p-55}, {0x1.f9c340a7cc428p-1, 0x1.c5b6b063b7462p-55},
	{0x1.f706bdf9ece1cp-1, -0x1.698c80c36dcb4p-55}, {0x1.f3cc7c3b3d16ep-1, -0x1.21a3ad28a3494p-57},
	{0x1.f01549f7deea1p-1, 0x1.d3c1e99e5cafdp-55}, {0x1.ebe214f76efa8p-1, -0x1.02f9f12ba543ep-55},
	{0x1.e733ea0193d4p-1, -0x1.6428b3546ce13p-55}, {0x1.e20bf49acd6c1p-1, -0x1.660aec7ef636bp-58},
	{0x1.dc6b7eb995912p-1, 0x1.4b364776dcd35p-58}, {0x1.d653f073e404p-1, -0x1.76236434bec37p-55},
	{0x1.cfc6cfa52ad9fp-1, 0x1.8b5b5508f2a0dp-55}, {0x1.c8c5bf8ce1a84p-1, 0x1.ab3d1a1590123p-56},
	{0x1.c1528065b7d5p-1, -0x1.892111312e828p-55}, {0x1.b96eeef58840ep-1, 0x1.45a3cc78fadep-58},
	{0x1.b11d04162a4c6p-1, 0x1.1dd561efbc0c2p-56}, {0x1.a85ed4373e02dp-1, 0x1.9be06385ec792p-57},
	{0x1.9f368ed912f85p-1, -0x1.1d200c5791606p-55}, {0x1.95a67e00cb1fdp-1, -0x1.0befda21f862dp-55},
	{0x1.8bb105a5dc9p-1, 0x1.863e03e9474c1p-55}, {0x1.8158a31916d5dp-1, -0x1.de8b90b8228dep-57},
	{0x1.769fec655211fp-1, -0x1.827d5cf8c68c5p-57}, {0x1.6b898fa9efb5dp-1, 0x1.15ac786ccf4b2p-56},
}
