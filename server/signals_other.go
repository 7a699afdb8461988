//go:build !unix

package server

func stayInCharge() {}
