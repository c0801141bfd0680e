	configure
		application first

	test two todos are added, and one is completed
		input first entered
			"Buy milk"
		event first entry SubmitEvent
		input first entered
			"Feed the cat"
		event first entry SubmitEvent
		event first todos.1.toggle ClickEvent

	test a filter is a route
		event first active ClickEvent
		match first route
			/active
		match first text todos.0.title
			Buy milk
		match first text todos.1 fails

	test the next visit has the same list
		application second
		route second "/completed"
		match second text todos.0.title
			Feed the cat
		match second style completed
			selected
