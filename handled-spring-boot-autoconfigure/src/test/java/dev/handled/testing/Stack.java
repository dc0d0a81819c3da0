package dev.handled.testing;

/** The servers that the starter is tested on. */
public enum Stack {
    TOMCAT,
    JETTY,
    NETTY
}
