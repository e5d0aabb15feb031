package server

import "github.com/labstack/echo/v4"

func (s *Server) classRoutes(_ *echo.Echo) {}
