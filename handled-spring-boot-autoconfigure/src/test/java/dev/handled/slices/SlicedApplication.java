package dev.handled.slices;

import org.springframework.boot.autoconfigure.SpringBootApplication;

/** An application as a slice test sees it: by scanning its package. */
@SpringBootApplication
class SlicedApplication {}
