A system test.

	configure
		application app
		ajax create server "https://example.org"
			subscribe "/books"
				responses
					{ title: "Emma" }
	test a reader arrives
		route app "/books" -> _page
		login app "ada"
		ajax pump server
		match app title
			Books
	finally
		close page
