	configure
		data Planet mars <- Planet "mars" "Mars" "Rocky planet" "red" "Cold." 6792 228 687 3.7
		data Planet saturn <- Planet "saturn" "Saturn" "Gas giant" "gold" "Ringed." 120536 1432 10747 9
		ajax create server ""
			subscribe "data/planets.json"
				responses
					AjaxMessage 503 {} "busy"
					"[1, 2]"
					[mars, saturn]
		application app

	test a deep link waits for the planets
		route app "/planets/saturn"
		match app text status
			Fetching the planets…

	test a failure is explained
		ajax pump server
		match app text status.reason
			The server answered with status 503.

	test so is an answer in the wrong form
		event app status.retry ClickEvent
		ajax pump server
		match app text status.reason contains
			not in the expected form

	test when they come, the page that was asked for is shown
		event app status.retry ClickEvent
		ajax pump server
		match app text page.planet.0.diameter
			120,536 km
		match app @aria-current planets.1
			page

	test a link leads to another planet
		event app planets.0 ClickEvent
		match app route
			/planets/mars
		match app text page.planet.0.name
			Mars
		match app @aria-current planets.1 fails

	test a planet that does not exist has a page that says so
		route app "/planets/vulcan"
		match app text page contains
			There is no such planet

	test the top route welcomes the visitor
		route app "/"
		match app @hidden welcome fails
