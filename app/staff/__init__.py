"""What a course's staff do: courses, class lists, acts for one student, marking, statistics and exports."""
