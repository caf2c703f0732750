<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.tdb</groupId>
    <artifactId>tdb-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>tdb-cli</artifactId>
  <description>The tdb command</description>

  <dependencies>
    <dependency>
      <groupId>dev.tdb</groupId>
      <artifactId>sdt-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tdb</groupId>
      <artifactId>linux-user</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tdb</groupId>
      <artifactId>isa-sparc</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tdb</groupId>
      <artifactId>isa-alpha</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tdb</groupId>
      <artifactId>debug-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tdb</groupId>
      <artifactId>gdb-rsp-server</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
