package server

import "github.com/labstack/echo/v4"

func (s *Server) completionRoutes(_ *echo.Echo) {}
