package dev.handled.catalog.codes;

public interface Coded {}
