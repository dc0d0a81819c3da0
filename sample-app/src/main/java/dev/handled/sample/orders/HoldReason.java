package dev.handled.sample.orders;

/** A property of the application's own: the failure means that a person must look at the order, and why. */
public record HoldReason(String text) {}
