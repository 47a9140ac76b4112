"""Problems as question banks: Moodle, STACK and AMC."""
